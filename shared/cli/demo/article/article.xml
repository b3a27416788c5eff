<?xml version="1.0" encoding="UTF-8"?>
<article xmlns:xlink="http://www.w3.org/1999/xlink" article-type="research-article" xml:lang="en">
  <front>
    <journal-meta>
      <journal-title-group><journal-title>Journal of Invented Examples</journal-title></journal-title-group>
      <publisher><publisher-name>Example Press</publisher-name></publisher>
    </journal-meta>
    <article-meta>
      <article-id pub-id-type="doi">10.5555/example.2027.001</article-id>
      <title-group><article-title>Lamplight and the length of reading sittings</article-title></title-group>
      <contrib-group>
        <contrib contrib-type="author">
          <name><surname>Lindqvist</surname><given-names>Ada</given-names></name>
          <email>ada@example.org</email>
          <xref ref-type="aff" rid="a1">1</xref>
        </contrib>
        <contrib contrib-type="author">
          <name><surname>Moreau</surname><given-names>Émile</given-names></name>
          <xref ref-type="aff" rid="a2">2</xref>
        </contrib>
      </contrib-group>
      <aff id="a1"><label>1</label>School of Information, <institution>University of Northfield</institution>, Northfield</aff>
      <aff id="a2"><label>2</label><institution>Institut des Exemples</institution>, Valmont</aff>
      <pub-date pub-type="epub"><day>2</day><month>11</month><year>2026</year></pub-date>
      <permissions><license xlink:href="https://creativecommons.org/licenses/by/4.0/"/></permissions>
    </article-meta>
  </front>
  <body><p>This article was invented for the demo.</p></body>
</article>
