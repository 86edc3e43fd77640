type: type
heading: Type
scope: deposit
