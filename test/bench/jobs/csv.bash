# shellcheck shell=bash disable=SC2016,SC2154
# CSV. See job in ../run.sh.
numpy=$(python_with numpy)

rounds=3 job 'pfmtocsv' - 'pfmtocsv in.grey.pfm >out' \
    'cp out csv && tail -n 9 out | tr , "\n" | xargs pack f32le | cmp - <(tail -c 147456 in.grey.raw)' \
    'cat csv >out' numpy.savetxt "$numpy -c 'import numpy as n, sys
n.savetxt(\"out\", n.fromfile(sys.argv[1], \"<f4\").reshape(6144, -1), \"%.9g\", \",\")' in.grey.floats"
