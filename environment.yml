# A conda environment with GNU Radio, Companion and all that gr-eqnet needs.
#   conda env create -f environment.yml && conda activate gr-eqnet && pip install .
name: gr-eqnet
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python >=3.10
  - pip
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
  - pip:
      - sigmf>=1.2
      - zfec>=1.5.7
