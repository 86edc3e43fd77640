filters:
  - {within: "{0}"}
facets: [entity, type, year]
searchable: true
highlight: [dc.title, dc.contributor.author, dc.description.abstract, dc.subject*]
