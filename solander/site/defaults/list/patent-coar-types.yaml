# The ids are COAR's resource types, https://vocabularies.coar-repositories.org/resource_types/
choices:
  - {value: "Patent", label: Patent, id: c_15cd}
