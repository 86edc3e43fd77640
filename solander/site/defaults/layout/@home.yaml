tabs:
  - name: heading
    label: Heading
    leading: true
    rows:
      - cells:
          - {boxes: [heading, search], style: hero}
  - name: contents
    label: Contents
    rows:
      - cells:
          - {boxes: [kinds, children, recent]}
boxes:
  - name: heading
    container: false
    rows:
      - cells:
          - fields:
              - {metadata: dc.title, rendering: heading}
              - {metadata: dc.description.abstract, value_style: lead}
  - {name: search, type: SEARCH, container: false}
  - {name: kinds, type: KINDS, container: false}
  - {name: children, type: CHILDREN, label: Communities}
  - {name: recent, type: ITEMS, label: Recently added, options: {size: 6, recent: true}}
