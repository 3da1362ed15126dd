# shellcheck shell=bash disable=SC2016,SC2154
# CSV. See job in ../run.sh.
numpy=$(python_with numpy)

threaded=1 rounds=3 job 'pfmtocsv' - 'pfmtocsv in.grey.pfm >out' \
    'cp out csv && tail -n 9 out | tr , "\n" | xargs pack f32le | cmp - <(tail -c 147456 in.grey.raw)' \
    'cat csv >out' numpy.savetxt "$numpy -c 'import numpy as n, sys
n.savetxt(\"out\", n.fromfile(sys.argv[1], \"<f4\").reshape(6144, -1), \"%.9g\", \",\")' in.grey.floats"

input in.matrix.floats 'scene f32le 4096 1024 1 -10 40'
input in.matrix.csv 'unpack f32le <in.matrix.floats | tr " " "\n" |
    awk "{ printf NR % 4096 ? \"%.3f,\" : \"%.3f\n\", \$1 }"'
threaded=1 job 'csvtopfm' - 'csvtopfm in.matrix.csv >out' \
    'rawtopfm -width=4096 -height=1024 -type=float -endian=little in.matrix.floats | pfmdiff -tolerance=0.0006 - out' \
    'cat in.matrix.csv >out' 'numpy.loadtxt>=3' "$numpy -c 'import numpy as n, sys
n.loadtxt(sys.argv[1], n.float32, delimiter=\",\").tofile(\"out\")' in.matrix.csv"
