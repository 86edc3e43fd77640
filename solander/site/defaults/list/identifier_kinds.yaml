choices:
  - {value: doi, label: DOI}
  - {value: isbn, label: ISBN}
  - {value: issn, label: ISSN}
  - {value: uri, label: Web address}
  - {value: other, label: Other}
