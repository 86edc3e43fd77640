metadata: dc.identifier.doi
widget: code
label: DOI
checks:
- name: doi
