filters:
  - {fields: [dc.relation.conference], links_to: "{0}"}
