# The bot finds each field by its label. Change the descriptions freely, but no label.
name: Submit gene sets
description: Add a collection from a spreadsheet, a table or a list of genes. You need no git.
title: "New collection: "
body:
  - type: markdown
    attributes:
      value: >-
        A bot answers here in a few minutes. It shows the sets that it found, and asks if anything is unclear.
        Everything that you write or attach is public.
  - type: textarea
    id: file
    attributes:
      label: Gene sets
      description: >-
        Drag one file here, paste a direct link to it, or paste the genes or the table themselves.
        GitHub refuses the endings `.gmt`, `.rds` and `.rda`, so put such a file into a zip first.
    validations:
      required: true
  - type: input
    id: title
    attributes:
      label: Collection title
      placeholder: Liver cell markers
    validations:
      required: true
  - type: textarea
    id: description
    attributes:
      label: Description
      description: A sentence or two on what the sets are and how they were made.
    validations:
      required: true
  - type: input
    id: maintainer
    attributes:
      label: Maintainer
      description: Who looks after the collection, such as you or your lab.
    validations:
      required: true
  - type: input
    id: source
    attributes:
      label: Source
      description: The article, or the code that made the sets.
      placeholder: https://doi.org/...
    validations:
      required: true
  - type: input
    id: license
    attributes:
      label: Licence
      description: The licence of the sets, as an identifier from https://spdx.org/licenses. Some feedstocks require it.
      placeholder: CC-BY-4.0
  - type: input
    id: species
    attributes:
      label: Species
      description: Such as human or mouse. If you leave it empty, the bot tells it from the genes.
