tabs:
  - name: heading
    label: Heading
    leading: true
    rows:
      - cells:
          - {boxes: [heading]}
  - name: details
    label: Overview
    rows:
      - cells:
          - {boxes: [description, files], style: col-lg-8}
          - {boxes: [details], style: col-lg-4}
  - name: publications
    label: Articles
    rows:
      - cells:
          - {boxes: [publications]}
boxes:
  - name: heading
    container: false
    rows:
      - cells:
          - style: col-auto
            fields:
              - {rendering: thumbnail, files: {field: dc.type, value: logo}}
          - fields:
              - {metadata: dc.title, rendering: heading}
  - name: description
    label: About
    rows:
      - cells:
          - fields:
              - {metadata: dc.description, rendering: longtext, value_style: prose}
              - {metadata: dc.subject, label: Keywords, rendering: tag, label_as_heading: true}
  - name: details
    label: Details
    rows:
      - cells:
          - fields:
              - {metadata: dc.publisher, label: Publisher}
              - {metadata: dc.identifier.issn, label: ISSN}
              - {metadata: oairecerif.identifier.url, label: Web site, rendering: link}
  - name: files
    label: Files
    rows:
      - cells:
          - fields:
              - {rendering: advancedattachment, files: {field: dc.type, value: "!logo"}}
  - name: publications
    label: Articles
    type: RELATION
    container: false
