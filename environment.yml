# For conda and Binder. The packages come from the same lock that make uses.
name: ousheet
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - -e .
