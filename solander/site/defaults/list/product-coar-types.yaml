# The ids are COAR's resource types, https://vocabularies.coar-repositories.org/resource_types/
choices:
  - {value: "Dataset", label: Dataset, id: c_ddb1}
  - {value: "Software", label: Software, id: c_5ce6}
  - {value: "Image", label: Image, id: c_c513}
  - {value: "Map", label: Map, id: c_12cd}
  - {value: "Sound", label: Sound, id: c_18cc}
  - {value: "Video", label: Video, id: c_12ce}
  - {value: "Other", label: Other, id: c_1843}
