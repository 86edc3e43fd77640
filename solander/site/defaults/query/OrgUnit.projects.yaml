filters:
  - {fields: [crispj.coordinator, crispj.partnerou, crispj.organization], links_to: "{0}"}
