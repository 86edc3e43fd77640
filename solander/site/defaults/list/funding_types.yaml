choices:
  - {value: "Grant", label: Grant}
  - {value: "Award", label: Award}
  - {value: "Contract", label: Contract}
  - {value: "Gift", label: Gift}
  - {value: "InternalFunding", label: Internal funding}
