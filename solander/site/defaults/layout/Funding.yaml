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
          - {boxes: [description, primarydata, files], style: col-lg-8}
          - {boxes: [investigators, financialdata], style: col-lg-4}
  - name: outputs
    label: Outputs
    rows:
      - cells:
          - {boxes: [outputs]}
boxes:
  - name: heading
    container: false
    rows:
      - cells:
          - fields:
              - {metadata: dc.type, rendering: valuepair.funding_types, value_style: eyebrow, values_inline: true}
              - {metadata: dc.title, rendering: heading}
  - name: description
    label: About
    rows:
      - cells:
          - fields:
              - {metadata: dc.description, rendering: longtext, value_style: prose}
  - name: primarydata
    label: Details
    rows:
      - cells:
          - fields:
              - {metadata: oairecerif.funder, label: Funder, rendering: crisref}
              - {metadata: oairecerif.funding.identifier, label: Grant number}
              - {metadata: dc.relation.project, label: Project, rendering: crisref}
              - {metadata: oairecerif.funding.startDate, label: Start, rendering: date}
              - {metadata: oairecerif.funding.endDate, label: End, rendering: date}
              - {metadata: oairecerif.oamandate, label: Open access mandate}
              - {metadata: oairecerif.identifier.url, label: Web site, rendering: link}
  - name: investigators
    label: Investigators
    rows:
      - cells:
          - fields:
              - {metadata: crisfund.investigators, label: Lead, rendering: crisref}
              - {metadata: crisfund.coinvestigators, label: Co-investigators, rendering: crisref}
              - {metadata: crisfund.leadorganizations, label: Lead organisation, rendering: crisref}
  - name: financialdata
    label: Finances
    security: {level: policy-admin, fields: [crisfund.investigators, crisfund.coinvestigators]}
    rows:
      - cells:
          - fields:
              - {metadata: oairecerif.amount, label: Amount}
              - {metadata: oairecerif.amount.currency, label: Currency}
  - name: files
    label: Files
    rows:
      - cells:
          - fields:
              - {rendering: advancedattachment, files: {}}
  - name: outputs
    label: Outputs
    type: RELATION
    container: false
