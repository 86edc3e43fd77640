filters:
  - {fields: [dc.contributor.author, dc.creator], links_to: "{0}"}
facets: [type, year, author, editor, organization, subject, funding, files]
searchable: true
highlight: [dc.title, dc.description.abstract, dc.subject*]
charts: [year, type]
