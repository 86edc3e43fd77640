filters:
  - {fields: [dspace.entity.type], equals: Publication}
facets: [type, year, author]
searchable: true
highlight: [dc.title, dc.contributor.author, dc.description.abstract, dc.subject*]
