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
  - name: uses
    label: Used in
    rows:
      - cells:
          - {boxes: [uses]}
boxes:
  - name: heading
    container: false
    rows:
      - cells:
          - fields:
              - {metadata: oairecerif.acronym, value_style: eyebrow}
              - {metadata: dc.title, rendering: heading}
  - name: description
    label: About
    rows:
      - cells:
          - fields:
              - {metadata: dc.description, rendering: longtext, value_style: prose}
  - name: details
    label: Details
    rows:
      - cells:
          - fields:
              - {metadata: crisequipment.ownerou, label: Run by, rendering: crisref}
              - {metadata: crisequipment.ownerrp, label: Contact, rendering: crisref}
              - {metadata: oairecerif.internalid, label: Inventory number}
  - name: files
    label: Files
    rows:
      - cells:
          - fields:
              - {rendering: advancedattachment, files: {}}
  - name: uses
    label: Used in
    type: RELATION
    container: false
