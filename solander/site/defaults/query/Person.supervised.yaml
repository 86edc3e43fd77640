filters:
  - {fields: [dc.contributor.advisor], links_to: "{0}"}
