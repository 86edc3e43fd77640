tabs:
  - name: heading
    label: Heading
    leading: true
    rows:
      - cells:
          - {boxes: [heading, search]}
  - name: contents
    label: Contents
    rows:
      - cells:
          - {boxes: [children, items]}
boxes:
  - name: heading
    container: false
    rows:
      - cells:
          - fields:
              - {metadata: dc.title, rendering: heading}
              - {metadata: dc.description.abstract, value_style: lead}
              - {metadata: dc.description, rendering: html, value_style: prose}
  - {name: search, type: SEARCH, container: false}
  - {name: children, type: CHILDREN, label: In this community}
  - {name: items, type: ITEMS, label: Items}
