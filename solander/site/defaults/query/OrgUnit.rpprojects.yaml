filters:
  - fields: [crispj.investigator, crispj.coinvestigators]
    links_to_any:
      - {fields: [person.affiliation.name], links_to: "{0}"}
