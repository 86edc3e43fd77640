orientation: vertical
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
          - {boxes: [description, details, files]}
  - name: organizations
    label: Units
    rows:
      - cells:
          - {boxes: [organizations]}
  - name: people
    label: People
    rows:
      - cells:
          - {boxes: [people]}
  - name: publications::members
    label: Publications::By its members
    rows:
      - cells:
          - {boxes: [rppublications]}
  - name: publications::sponsored
    label: Publications::Sponsored
    rows:
      - cells:
          - {boxes: [publications]}
  - name: projects::members
    label: Projects::Of its members
    rows:
      - cells:
          - {boxes: [rpprojects]}
  - name: projects::partner
    label: Projects::As a partner
    rows:
      - cells:
          - {boxes: [projects]}
boxes:
  - name: heading
    container: false
    rows:
      - cells:
          - style: col-auto
            fields:
              - {rendering: thumbnail, files: {field: dc.type, value: logo}}
          - fields:
              - {metadata: dc.type, value_style: eyebrow, values_inline: true}
              - {metadata: dc.title, rendering: heading}
  - name: description
    label: About
    rows:
      - cells:
          - fields:
              - {metadata: dc.description.abstract, rendering: longtext, value_style: prose}
  - name: details
    label: Details
    rows:
      - cells:
          - fields:
              - {metadata: oairecerif.acronym, label: Acronym}
              - {metadata: organization.parentOrganization, label: Part of, rendering: crisref}
              - {metadata: crisou.director, label: Director, rendering: crisref}
              - {metadata: organization.foundingDate, label: Founded, rendering: date}
              - {metadata: organization.address.addressLocality, label: City}
              - {metadata: organization.address.addressCountry, label: Country}
              - {metadata: organization.identifier.ror, label: ROR, rendering: identifier.ror}
              - {metadata: oairecerif.identifier.url, label: Web site, rendering: link}
  - name: files
    label: Files
    rows:
      - cells:
          - fields:
              - {rendering: advancedattachment, files: {field: dc.type, value: "!logo"}}
  - name: organizations
    label: Units
    type: RELATION
    container: false
  - name: people
    label: People
    type: RELATION
    container: false
  - name: rppublications
    label: Publications by its members
    type: RELATION
    container: false
  - name: publications
    label: Sponsored publications
    type: RELATION
    container: false
  - name: rpprojects
    label: Projects of its members
    type: RELATION
    container: false
  - name: projects
    label: Projects as a partner
    type: RELATION
    container: false
