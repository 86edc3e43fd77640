filters:
  - {fields: [dc.description.sponsorship], links_to: "{0}"}
