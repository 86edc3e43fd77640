filters:
  - {fields: [dc.relation.journal], links_to: "{0}"}
