filters:
  - {fields: [dc.relation.project], links_to: "{0}"}
  - {fields: [dspace.entity.type], equals: Product}
