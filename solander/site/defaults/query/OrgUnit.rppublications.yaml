filters:
  - fields: [dc.contributor.author, dc.creator]
    links_to_any:
      - {fields: [person.affiliation.name], links_to: "{0}"}
