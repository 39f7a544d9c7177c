# The bot finds each field by its label. Change the descriptions freely, but no label.
name: Correct or withdraw gene sets
description: Give a collection a new file or new details, or take it out of later releases.
title: "Change: "
body:
  - type: markdown
    attributes:
      value: >-
        Fill in only what is to change. A bot shows what that does, and a maintainer decides.
        Releases that are published stay as they are. Everything that you write or attach is public.
  - type: input
    id: collection
    attributes:
      label: Collection to change
      description: Its title, as the search page shows it.
    validations:
      required: true
  - type: textarea
    id: file
    attributes:
      label: New gene sets
      description: A file, a link or pasted text. It replaces all sets, and is read as the first table was.
  - type: input
    id: title
    attributes:
      label: New title
  - type: textarea
    id: description
    attributes:
      label: New description
  - type: input
    id: maintainer
    attributes:
      label: New maintainer
  - type: input
    id: source
    attributes:
      label: New source
  - type: input
    id: license
    attributes:
      label: New licence
      description: An identifier from https://spdx.org/licenses, such as CC-BY-4.0.
  - type: input
    id: reason
    attributes:
      label: Reason to withdraw it
      description: This takes the whole collection out. The next release's notes give the reason.
  - type: input
    id: species
    attributes:
      label: Species
      description: Only if several species have a collection of that title.
