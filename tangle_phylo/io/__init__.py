"""Files and tree objects in; layout.json, tables and trees out."""
