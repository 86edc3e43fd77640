type: creative-commons
heading: Reuse
