$schema: https://json-schema.org/draft/2020-12/schema
description: >-
  A row of the sample sheet. It also takes every option of options.schema.yaml. Other columns are
  copied to the summary. A path may be a pattern with *.
$ref: options.schema.yaml
required: [id]
properties:
  id:
    description: Names the pair's folder of results.
    type: string
    pattern: ^\w[\w .+-]*$
    x-wanted: letters, digits or _, and after the first of them also spaces, dots, + or -
  host:
    description: The file of the host tree.
    type: string
  parasite:
    description: The file of the parasite tree.
    type: string
  associations:
    description: The table of links. Without one, equal names are linked.
    type: string
  study:
    description: One file that holds both trees, in place of the other three.
    type: string
