# A conda package of this checkout:
#   rattler-build build --recipe conda/recipe.yaml --channel conda-forge --output-dir ~/eqnet-channel
package:
  name: gr-eqnet
  version: 1.1.0

source:
  path: ..

build:
  script:
    - python -m pip install --no-deps --no-build-isolation .
    # Two dependencies come from pip. Only programs that import gr-eqnet see these copies.
    - env -u PIP_NO_INDEX python -m pip install --no-deps --target "$SP_DIR/eqnet/_dependencies"
      "sigmf>=1.2" "zfec>=1.5.7"
  dynamic_linking:
    binary_relocation: false
  python:
    entry_points:
      - eqnet = eqnet_cli.main:main

requirements:
  host:
    - python
    - pip
    - hatchling >=1.27
  run:
    - python
    - gnuradio 3.10.*
    # GNU Radio's Qt sinks abort on the Qt 6 builds of qwt, which its own package admits.
    - qwt ==6.3.0 *_0
    - pyqtgraph
    - matplotlib-base >=3.6
    - numba >=0.59
    - numpy >=1.24
    - onnx >=1.16
    - onnxruntime >=1.17
    - pydantic >=2.6
    - pyyaml >=5.4
    - rich >=13
    - scipy >=1.10
    - threadpoolctl >=3.1
    - typer >=0.12
    # For sigmf.
    - defusedxml
    - jsonschema

tests:
  - script:
      - eqnet doctor

about:
  summary: Learned MIMO receivers for GNU Radio
  license: GPL-3.0-or-later
  license_file: LICENSE
