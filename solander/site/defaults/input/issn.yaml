metadata: dc.identifier.issn
widget: code
label: ISSN
checks:
- name: issn
