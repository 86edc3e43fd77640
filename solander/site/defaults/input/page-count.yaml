metadata: dc.format.extent
widget: number
label: Number of pages
options:
  whole: true
checks:
- name: minimum
  argument: '1'
