id: south
name: Southmere College Library
uri: http://south.example.org/
timezone: Europe/London
currency: GBP
document_prefix: http://south.example.org/record/
item_prefix: http://south.example.org/copy/
branches:
  - {id: campus, name: Campus Library, pickup: true}
rules:
  - {loan_days: 21, renewals: 3}
  - {patron_type: staff, loan_days: 90}
