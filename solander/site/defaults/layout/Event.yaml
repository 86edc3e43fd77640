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
    label: Contributions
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
              - {metadata: dc.type, rendering: valuepair.event_types, value_style: eyebrow, values_inline: true}
              - {metadata: dc.title, rendering: heading}
  - name: description
    label: About
    rows:
      - cells:
          - fields:
              - {metadata: dc.description.abstract, rendering: longtext, value_style: prose}
              - {metadata: dc.subject, label: Keywords, rendering: tag, label_as_heading: true}
  - name: details
    label: Details
    rows:
      - cells:
          - fields:
              - {metadata: oairecerif.event.startDate, label: Start, rendering: date}
              - {metadata: oairecerif.event.endDate, label: End, rendering: date}
              - {metadata: oairecerif.event.place, label: Place}
              - {metadata: oairecerif.event.country, label: Country}
              - {metadata: crisevent.organizerou, label: Organiser, rendering: crisref}
              - {metadata: crisevent.sponsorou, label: Sponsors, rendering: crisref}
  - name: files
    label: Files
    rows:
      - cells:
          - fields:
              - {rendering: advancedattachment, files: {field: dc.type, value: "!logo"}}
  - name: publications
    label: Contributions
    type: RELATION
    container: false
