filters:
  - {fields: [dc.relation.funding], links_to: "{0}"}
