filters:
  - {fields: [organization.parentOrganization], links_to: "{0}"}
sorts: [title]
