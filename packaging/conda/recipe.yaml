# The extension and the command. `make conda` builds it from the checkout.
context:
  version: ${{ env.get("MINPU_VERSION") }}
  major: ${{ env.get("MINPU_POSTGRESQL", default="16") }}

package:
  name: minpu
  version: ${{ version }}

source:
  path: ../..

build:
  number: 0
  string: pg${{ major }}_0
  script:
    - make -j"$CPU_COUNT" install install-command CC="$CC" PREFIX="$PREFIX" COMMAND_PYTHON="$PREFIX/bin/python3"

requirements:
  build:
    - ${{ compiler('c') }}
    - make
  host:
    - postgresql ${{ major }}.*
  run:
    - postgresql ${{ major }}.*
    - postgis >=3.1
    - python >=3.9
    - gdal >=3.4
    - psycopg2
  # The extension does not link to it, and PostGIS may need an earlier patch release than the newest.
  ignore_run_exports:
    by_name:
      - libpq

tests:
  - script:
      - minpu --help

about:
  summary: Choose the sites that meet a goal and affect the fewest people, with a proof
  license: PostgreSQL
  license_file: LICENSE
