# The bot finds each field by its label. Change the descriptions freely, but no label.
name: Submit gene sets
description: Add a collection from a GMT file, a table or a workbook. You need no git.
title: "New collection: "
body:
  - type: markdown
    attributes:
      value: >-
        A bot checks your file and answers here in a few minutes. If something is wrong, it says what to edit.
        Everything that you write or attach is public.
  - type: textarea
    id: url
    attributes:
      label: Gene set file
      description: >-
        Drag one file here, or paste a direct link to it: GMT, Excel, CSV, TSV or JSON.
        GitHub refuses the ending `.gmt`, so rename `sets.gmt` to `sets.gmt.txt` first.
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
  - type: markdown
    attributes:
      value: "**You can leave the rest empty.** The bot works it out from the file, and asks where it cannot."
  - type: input
    id: species
    attributes:
      label: Species
      description: A name or an NCBI taxonomy ID, such as human or 10090.
  - type: dropdown
    id: id
    attributes:
      label: Identifier type
      description: Entrez IDs look like 7157, Ensembl IDs like ENSG00000141510, and symbols like TP53.
      options: [entrez, ensembl, symbol]
  - type: dropdown
    id: layout
    attributes:
      label: Layout
      description: >-
        gmt has a line for each set, with a gene in each cell. long has a line for each gene of a set.
        wide has a column for each set. rows has a line for each set, with its genes joined in one cell.
        matrix marks genes against sets. sheets has a sheet for each set. list is one set.
      options: [gmt, matrix, rows, wide, long, list, sheets, json]
  - type: input
    id: sheet
    attributes:
      label: Sheet
      description: The one sheet of a workbook to take.
  - type: input
    id: header_row
    attributes:
      label: Header row
      description: The number of the row that holds the headings, or 0 for none.
  - type: textarea
    id: set_column
    attributes:
      label: Set column
      description: The column that names the sets, by heading or by number. For names made of two, write one on each line.
  - type: input
    id: gene_column
    attributes:
      label: Gene column
      description: The column that holds the genes.
  - type: input
    id: description_column
    attributes:
      label: Description column
      description: A column that describes each set.
  - type: textarea
    id: keep
    attributes:
      label: Rows to keep
      description: One condition on each line. A row must meet them all.
      placeholder: |
        avg_log2FC>0
        p_val_adj<0.05
  - type: input
    id: split
    attributes:
      label: Split up and down by
      description: A column of fold changes. Each set becomes an up set and a down set.
  - type: input
    id: top
    attributes:
      label: Top rows of each set
      description: How many rows each set keeps.
      placeholder: "50"
  - type: input
    id: by
    attributes:
      label: Largest by
      description: The column whose largest values are the top, such as a fold change.
  - type: input
    id: by_lowest
    attributes:
      label: Lowest by
      description: Or the column whose lowest values are the top, such as a p-value.
  - type: input
    id: set_name
    attributes:
      label: Set name
      description: Only for a table that has one set.
  - type: input
    id: set_prefix
    attributes:
      label: Before each name
      description: For sets that are called 0, 1, 2. A space follows it.
      placeholder: "Cluster"
  - type: dropdown
    id: drop_unknown
    attributes:
      label: Unknown identifiers
      description: Only if the bot finds that 90% to 95% of the genes are known.
      options: [drop]
  - type: dropdown
    id: has_descriptions
    attributes:
      label: Column 2 holds
      description: Only for a GMT file.
      options: [descriptions, genes]
  - type: input
    id: encoding
    attributes:
      label: Text encoding
      description: Only if accented letters come out wrong.
      placeholder: windows-1252
