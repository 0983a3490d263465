"""What the Snakemake workflow does, apart from its rules. Private, and needs the extra `workflow`.

sheet and expansion turn the sample sheet into samples; steps turns a sample into command lines;
plan groups them into jobs; runner runs a batch; summary and overview gather the results.
Jobs start in __main__.
"""
