type: access
heading: Access
