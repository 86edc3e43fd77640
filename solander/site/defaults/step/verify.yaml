type: verify
heading: Verify
