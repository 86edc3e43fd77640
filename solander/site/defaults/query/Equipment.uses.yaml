filters:
  - {fields: [dc.relation.equipment], links_to: "{0}"}
