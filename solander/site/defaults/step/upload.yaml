type: upload
heading: Upload
