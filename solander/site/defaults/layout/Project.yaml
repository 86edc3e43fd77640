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
          - {boxes: [description, team, files], style: col-lg-8}
          - {boxes: [primarydata], style: col-lg-4}
  - name: outputs::publications
    label: Outputs::Publications
    rows:
      - cells:
          - {boxes: [researchoutputs]}
  - name: outputs::datasets
    label: Outputs::Data and software
    rows:
      - cells:
          - {boxes: [datasets]}
  - name: fundings
    label: Funding
    rows:
      - cells:
          - {boxes: [fundings]}
  - name: indicators
    label: Metrics
    rows:
      - cells:
          - {boxes: [metrics]}
boxes:
  - name: heading
    container: false
    rows:
      - cells:
          - style: col-auto
            fields:
              - {rendering: thumbnail, files: {field: dc.type, value: logo}}
          - fields:
              - {metadata: oairecerif.acronym, value_style: eyebrow}
              - {metadata: dc.title, rendering: heading}
  - name: description
    label: About
    rows:
      - cells:
          - fields:
              - {metadata: dc.description.abstract, rendering: html, value_style: prose}
              - {metadata: dc.subject, label: Keywords, rendering: tag, label_as_heading: true}
  - name: team
    label: Team
    rows:
      - cells:
          - fields:
              - {metadata: crispj.investigator, label: Principal investigator, rendering: crisref}
              - {metadata: crispj.coinvestigators, label: Investigators, rendering: crisref}
              - {metadata: crispj.coordinator, label: Coordinator, rendering: crisref}
              - {metadata: crispj.partnerou, label: Partners, rendering: crisref}
  - name: primarydata
    label: Details
    rows:
      - cells:
          - fields:
              - {metadata: oairecerif.project.status, label: Status}
              - {metadata: oairecerif.project.startDate, label: Start, rendering: date}
              - {metadata: oairecerif.project.endDate, label: End, rendering: date}
              - {metadata: dc.relation.equipment, label: Equipment, rendering: crisref}
              - {metadata: oairecerif.identifier.url, label: Web site, rendering: link}
  - name: files
    label: Files
    rows:
      - cells:
          - fields:
              - {rendering: advancedattachment, files: {field: dc.type, value: "!logo"}}
  - name: researchoutputs
    label: Publications
    type: RELATION
    container: false
  - name: datasets
    label: Data and software
    type: RELATION
    container: false
  - name: fundings
    label: Funding
    type: RELATION
    container: false
  - name: metrics
    label: Metrics
    type: METRICS
    metrics: [view]
