choices:
  - {value: "Conference", label: Conference}
  - {value: "Workshop", label: Workshop}
  - {value: "Seminar", label: Seminar}
  - {value: "Exhibition", label: Exhibition}
