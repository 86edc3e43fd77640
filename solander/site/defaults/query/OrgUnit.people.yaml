filters:
  - {fields: [person.affiliation.name], links_to: "{0}"}
sorts: [title]
