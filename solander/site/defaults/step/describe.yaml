type: describe
heading: Describe
