- id: validate
  name: validate the feedstock
  description: Checks manifest.json and its local GMT files. Set args to [manifest.json] to download links too.
  # The flag is not among the args, which a user's own would replace.
  entry: validate --tracked
  args: [manifest.json, --offline]
  language: python
  pass_filenames: false
  # An entry's file may have any name, and deleting one matters too.
  always_run: true
