package pack

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"carrel/shared/internal/fault"
	"carrel/shared/internal/routing"
)

const article = "<article><front><article-meta><title-group><article-title>T</article-title></title-group></article-meta></front></article>"

// zipOf takes pairs of a name and a content.
func zipOf(t testing.TB, files ...string) []byte {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for i := 0; i < len(files); i += 2 {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: files[i], Method: zip.Store})
		if err == nil {
			_, err = io.WriteString(entry, files[i+1])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func read(data []byte) (Contents, error) {
	return Read(bytes.NewReader(data), int64(len(data)), routing.FilesAndJATS)
}

func TestArticleIsFoundAmongOtherFiles(t *testing.T) {
	contents, err := read(zipOf(t, "__MACOSX/a/._A.XML", "\x00", "manifest.xml", "<manifest/>", "a/A.XML", article, "data.xml", "<"))
	if err != nil || contents.Metadata.Title != "T" || len(contents.Warnings) != 1 {
		t.Errorf("got %+v, %v", contents, err)
	}
}

func TestRefusals(t *testing.T) {
	var many []string
	for range maxEntries + 1 {
		many = append(many, "f", "")
	}
	for cause, data := range map[string][]byte{
		"points outside":        zipOf(t, "a.xml", article, `x\..\..\y`, ""),
		"more than one article": zipOf(t, "a.xml", article, "b.xml", article),
		"no JATS article":       zipOf(t, "a.pdf", ""),
		"more than 10000 files": zipOf(t, many...),
		"larger than 32 MiB":    zipOf(t, "a.xml", strings.Repeat(" ", MaxXML+1)),
	} {
		if _, err := read(data); !fault.Is(err, fault.Invalid) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestOtherFilesAreNotRead(t *testing.T) {
	data := zipOf(t, "a.pdf", strings.Repeat("x", 4<<20), "a.xml", article)
	counted := &limitedReaderAt{bytes.NewReader(data), 64 << 10}
	if _, err := Read(counted, int64(len(data)), routing.FilesAndJATS); err != nil {
		t.Error(err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(zipOf(f, "a.xml", article, "b/c.pdf", "x"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, err := read(data); err != nil && !fault.Is(err, fault.Invalid) {
			t.Errorf("not reported as the package's fault: %v", err)
		}
	})
}
