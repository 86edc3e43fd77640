filters:
  - {fields: [crispj.investigator, crispj.coinvestigators], links_to: "{0}"}
facets: [entity]
