# The checks that .ci/run counts. $root is the checkout, and $work an empty folder outside it.

version=$(sed -nE 's|.*<Version>(.*)</Version>.*|\1|p' "$root/Directory.Build.props")

system_packages() {
  local missing=() sudo=
  for name in mpich openmpi-bin jupyter-nbconvert python3-scipy libopenblas0-pthread curl; do
    dpkg-query -W -f '${Status}' $name 2>/dev/null | grep -q 'ok installed' || missing+=("$name")
  done
  ((${#missing[@]})) || return 0
  [ "$(id -u)" = 0 ] || sudo=sudo
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

sdk() {
  if dotnet --version || artifacts/dotnet/dotnet --version; then return 0; fi
  curl -fsSL https://dot.net/v1/dotnet-install.sh | bash -s -- --channel 10.0 --install-dir artifacts/dotnet
}

# CSharpier and ApiCompat.
tools() { dotnet tool restore; }

# Nullable annotations, the analyzers and the recorded public API, with warnings as errors, on every project.
build() { dotnet build MarkovianRobots.sln; }

tests() { dotnet test tests; }

# NUnit runs explicit tests only under a filter that selects nothing else. A run that skips them, or finds none, fails.
slow_tests() {
  dotnet test tests --no-build --filter TestCategory=Slow | tee "$work/slow"
  grep -qE 'Failed: +0, Passed: +[1-9][0-9]*, Skipped: +0,' "$work/slow"
}

# The quick tests again, with the kernels asserting their lengths and indices.
checked_tests() { dotnet test tests -p:Checked=true -p:RunAnalyzers=false; }

# CSharpier wraps code, but neither comments nor strings.
layout() {
  dotnet csharpier check .
  if LC_ALL=C.UTF-8 grep -rnP --include='*.cs' --exclude-dir={bin,obj,artifacts} '^.{121,}' .; then
    echo "These lines are over 120 columns."
    return 1
  fi
}

# A program that was compiled against the last release runs on this build.
binary_compatibility() {
  local released
  for released in tests/Fixtures/released-api/*.dll; do
    dotnet apicompat --enable-rule-cannot-change-parameter-name \
      --left "$released" --right "src/Cli/bin/Debug/net10.0/$(basename "$released")"
  done
}

# The spectral solver still gives the stored references: one of each kind.
references() {
  OPENBLAS_NUM_THREADS=1 /usr/bin/python3 tests/Cases/remake.py \
    tests/Cases/{ramp-up,chase,cone-3d,exit-ramp,pulsing,plane-fast}.toml
}

lint() {
  dotnet format MarkovianRobots.sln --verify-no-changes --no-restore
  dotnet format whitespace examples --folder --include examples/study.cs examples/film.cs --verify-no-changes
}

pack() {
  dotnet pack -o "$work/feed"
  printf '<configuration><packageSources><add key="local" value="%s" /></packageSources></configuration>\n' \
    "$work/feed" >"$work/nuget.config"
  cp -r examples/studies "$work"
}

# A cache of its own, or a package of the same version would be served stale.
as_user() {
  export NUGET_PACKAGES=$work/packages
  mkdir -p "$work/$1"
  cd "$work/$1"
}

is_validated() {
  grep -q '"agrees": true' "$1/result.json"
  grep -q '"reduction_holds": true' "$1/result.json"
  grep -q '<svg' "$1/report.html"
}

library_package() {
  as_user library
  dotnet new console
  dotnet add package MarkovianRobots --version "$version"
  grep -v '^#:' "$root/examples/study.cs" >Program.cs
  dotnet run
  is_validated out/study
  test -s "$NUGET_PACKAGES/markovianrobots/$version/lib/net10.0/MarkovianRobots.Solvers.xml"
}

tool_package() {
  as_user tool
  dotnet tool install MarkovianRobots.Tool --tool-path .
  ./markovian-robots validate ../studies/ramp.toml --out ramp
  is_validated ramp
}

script() {
  as_user script
  sed 's/^#:project .*/#:package MarkovianRobots@*/' "$root/examples/study.cs" >study.cs
  dotnet run study.cs
  grep -qF "\"library_version\": \"$version\"" out/study/result.json
  is_validated out/study
}

# The commands of docs/fit.md, as they stand there.
fit_tutorial() {
  as_user fit
  cp -r "$root/examples" .
  sed -i 's/^#:project .*/#:package MarkovianRobots@*/' examples/film.cs
  sed -n '/^```sh$/,/^```$/p' "$root/docs/fit.md" | grep -v '^```' >tutorial.sh
  PATH=$work/tool:$PATH bash -e tutorial.sh >said
  grep -qF 'The tracks prefer "run-reverse-flick"' said
  grep -q '"rejected": false' out/fit/result.json
  grep -q '"agrees": true' out/check/result.json
}

kernel() {
  [ -x artifacts/kernel/dotnet-interactive ] ||
    dotnet tool install Microsoft.dotnet-interactive --version 1.0.712001 --tool-path artifacts/kernel
  mkdir -p "$work/jupyter/kernels"
  JUPYTER_DATA_DIR=$work/jupyter artifacts/kernel/dotnet-interactive jupyter install --path "$work/jupyter/kernels"
  sed -i 's/"jupyter",/"jupyter", "--http-local-only",/' "$work/jupyter/kernels/.net-csharp/kernel.json"
  grep -q http-local-only "$work/jupyter/kernels/.net-csharp/kernel.json"
}

notebook() {
  as_user notebooks
  sed "s|\"#r \\\\\"nuget: MarkovianRobots|\"#i \\\\\"nuget: $work/feed\\\\\"\\\\n\", &|" \
    "$root/examples/notebooks/$1.ipynb" >"$1.ipynb"
  PATH=$root/artifacts/kernel:$PATH JUPYTER_DATA_DIR=$work/jupyter \
    jupyter-nbconvert --to notebook --execute --inplace --ExecutePreprocessor.timeout=300 "$1.ipynb"
  /usr/bin/python3 "$root/.ci/notebook_outputs.py" "$1.ipynb"
  mkdir -p "$root/artifacts/notebooks"
  cp "$1.ipynb" "$root/artifacts/notebooks"
}

# Sets $launch to a launcher that stays on this machine.
launcher() {
  export UCX_TLS=self,sm
  if [ "$1" = mpich ]; then
    launch=(mpirun.mpich -launcher fork -hosts 127.0.0.1 -iface lo)
  else
    launch=(env PMIX_MCA_ptl_base_if_include=lo PRTE_MCA_oob_tcp_if_include=lo PRTE_MCA_prte_if_include=lo
      mpirun.openmpi --allow-run-as-root --oversubscribe --bind-to none
      --host localhost:3 --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo)
  fi
}

# Two ranks, each in a folder of its own: one writes, and its table is that of a single process.
ranks() {
  as_user "ranks-$1-$2"
  local launch job=(atlas --states 3)
  [ "$2" = atlas ] ||
    job=(sweep "$work/studies/ramp.toml" --set v=0.5 --vary k=-3:9:60 --method ibm --robots 512 --duration 3000)
  job=("$work/tool/markovian-robots" "${job[@]}" --threads 1 --out out)
  launcher "$1"
  mkdir first second
  "${job[@]}"
  timeout 200 "${launch[@]}" -n 1 -wdir "$PWD/first" "${job[@]}" : -n 1 -wdir "$PWD/second" "${job[@]}"
  cmp "out/$2.csv" "first/out/$2.csv"
  test ! -e second/out
}

# A user's program in which a chosen rank fails in a chosen way.
ranks_program() {
  as_user ranks
  dotnet new console
  dotnet add package MarkovianRobots --version "$version"
  cp "$root/.ci/Ranks.cs" Program.cs
  dotnet build -o bin
}

# ends WORDS ARGUMENTS...: the launcher must fail by itself, well before the timeout, and the words must say why.
ends() {
  local code=0
  echo "Expecting \"$1\" of ${*:2}"
  timeout -k 5 60 "${launch[@]}" "${@:2}" >said 2>&1 </dev/null || code=$?
  cat said
  ((code != 0 && code != 124 && code != 137))
  grep -qF "$1" said
}

failing_tool() {
  as_user "failing-tool-$1"
  local launch tool=$work/tool/markovian-robots study=$work/studies/ramp.toml
  local job=(--vary k=0:9:20 --threads 1 --out out)
  launcher "$1"
  ends "no such file" -n 1 "$tool" sweep "$study" "${job[@]}" : -n 1 "$tool" sweep absent.toml "${job[@]}"
  ends "no such file" -n 1 "$tool" sweep absent.toml "${job[@]}" : -n 1 "$tool" sweep "$study" "${job[@]}"
  ends "cannot be read" -n 1 "$tool" atlas : -n 1 "$tool" atlas --states many
  mkdir -p out/sweep.csv
  ends "cannot be written" -n 2 "$tool" sweep "$study" "${job[@]}"
}

failing_program() {
  as_user "failing-program-$1"
  local launch rank program=$work/ranks/bin/ranks
  launcher "$1"
  for rank in 0 1; do
    ends "Planned failure" -n 2 "$program" using $rank throws between
    ends "Planned failure" -n 2 "$program" bare $rank throws before
    ends "Planned failure" -n 2 "$program" using $rank throws after
    ends "Rank $rank left before a job" -n 2 "$program" using $rank returns before
    ends "Rank $rank left before a job" -n 2 "$program" bare $rank returns between
    ends "Rank $rank stopped in the middle" -n 2 "$program" bare $rank exits during
  done
  ends "Planned failure" -n 2 "$program" using 1 throws unjoined
  # Open MPI may see for itself that a rank never joined, and says so in its own words.
  local words=MARKOVIAN_ROBOTS_MPI_WAIT
  [ "$1" = mpich ] || words=
  MARKOVIAN_ROBOTS_MPI_WAIT=3 ends "$words" -n 2 "$program" using 1 returns unjoined
}

# With three ranks, one begins the second job while another is still in the first.
sound_program() {
  as_user "sound-program-$1"
  local launch style
  launcher "$1"
  for style in using bare; do
    timeout -k 5 60 "${launch[@]}" -n 3 "$work/ranks/bin/ranks" $style 0 returns never >said
    grep -qF "3 ranks, 12 and 13 rows" said
  done
}

# Open MPI's ranks with PMI's variables, as under Slurm: MPICH is tried first, and sees only itself.
either_library() {
  as_user either-library
  local launch as_pmi='exec env -u OMPI_COMM_WORLD_RANK PMI_RANK=$OMPI_COMM_WORLD_RANK PMI_SIZE=2 "$@"'
  local job=(-n 2 sh -c "$as_pmi" sh "$work/ranks/bin/ranks" using 0 returns never)
  launcher openmpi
  timeout -k 5 60 "${launch[@]}" "${job[@]}" >said
  grep -qF "2 ranks, 12 and 13 rows" said
  MARKOVIAN_ROBOTS_MPI=libmpich.so.12 ends "found no other rank" "${job[@]}"
}
