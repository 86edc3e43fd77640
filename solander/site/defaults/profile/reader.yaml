label: Reader of closed items
functions: [read-closed]
