# The checks that .ci/run counts. $root is the checkout, and $work an empty folder outside it.

system_packages() {
  local missing=() sudo=
  for name in mpich openmpi-bin jupyter-nbconvert curl; do
    dpkg-query -W -f '${Status}' $name 2>/dev/null | grep -q 'ok installed' || missing+=("$name")
  done
  ((${#missing[@]})) || return 0
  [ "$(id -u)" = 0 ] || sudo=sudo
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

sdk() {
  dotnet --version || artifacts/dotnet/dotnet --version || curl -fsSL https://dot.net/v1/dotnet-install.sh | bash -s -- --channel 10.0 --install-dir artifacts/dotnet
}

# Nullable annotations, the analyzers and the recorded public API, with warnings as errors, on every project.
build() { dotnet build MarkovianRobots.sln; }

tests() { dotnet test tests; }

lint() {
  dotnet format MarkovianRobots.sln --verify-no-changes --no-restore
  dotnet format whitespace examples --folder --include examples/study.cs --verify-no-changes
}

pack() {
  dotnet pack -o "$work/feed"
  printf '<configuration><packageSources><add key="local" value="%s" /></packageSources></configuration>\n' "$work/feed" >"$work/nuget.config"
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
  dotnet add package MarkovianRobots --version 1.0.0
  grep -v '^#:' "$root/examples/study.cs" >Program.cs
  dotnet run
  is_validated out/study
  test -s "$NUGET_PACKAGES/markovianrobots/1.0.0/lib/net10.0/MarkovianRobots.Solvers.xml"
}

tool_package() {
  as_user tool
  dotnet tool install MarkovianRobots.Tool --tool-path .
  ./markovian-robots validate ../studies/ramp.toml --out ramp
  is_validated ramp
}

script() {
  as_user script
  sed 's/^#:project .*/#:package MarkovianRobots@1.0.0/' "$root/examples/study.cs" >study.cs
  dotnet run study.cs
  is_validated out/study
}

kernel() {
  [ -x artifacts/kernel/dotnet-interactive ] || dotnet tool install Microsoft.dotnet-interactive --version 1.0.712001 --tool-path artifacts/kernel
  mkdir -p "$work/jupyter/kernels"
  JUPYTER_DATA_DIR=$work/jupyter artifacts/kernel/dotnet-interactive jupyter install --path "$work/jupyter/kernels"
  sed -i 's/"jupyter",/"jupyter", "--http-local-only",/' "$work/jupyter/kernels/.net-csharp/kernel.json"
  grep -q http-local-only "$work/jupyter/kernels/.net-csharp/kernel.json"
}

notebook() {
  as_user notebooks
  sed "s|\"#r \\\\\"nuget: MarkovianRobots|\"#i \\\\\"nuget: $work/feed\\\\\"\\\\n\", &|" "$root/examples/notebooks/$1.ipynb" >"$1.ipynb"
  PATH=$root/artifacts/kernel:$PATH JUPYTER_DATA_DIR=$work/jupyter jupyter-nbconvert --to notebook --execute --inplace --ExecutePreprocessor.timeout=300 "$1.ipynb"
  /usr/bin/python3 "$root/.ci/notebook_outputs.py" "$1.ipynb"
  mkdir -p "$root/artifacts/notebooks"
  cp "$1.ipynb" "$root/artifacts/notebooks"
}

# Two ranks, each in a folder of its own: one writes, and its table is that of a single process.
ranks() {
  as_user "ranks-$1-$2"
  local launch job=(atlas --states 3)
  [ "$2" = atlas ] || job=(sweep "$work/studies/ramp.toml" --set v=0.5 --vary k=-3:9:60 --method ibm --robots 512 --duration 3000)
  job=("$work/tool/markovian-robots" "${job[@]}" --threads 1 --out out)
  if [ "$1" = mpich ]; then
    launch=(env UCX_TLS=self,sm mpirun.mpich -launcher fork -hosts 127.0.0.1 -iface lo)
  else
    launch=(env PMIX_MCA_ptl_base_if_include=lo PRTE_MCA_oob_tcp_if_include=lo PRTE_MCA_prte_if_include=lo mpirun.openmpi --allow-run-as-root --oversubscribe --bind-to none
      --host localhost:2 --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo)
  fi
  mkdir first second
  "${job[@]}"
  timeout 200 "${launch[@]}" -n 1 -wdir "$PWD/first" "${job[@]}" : -n 1 -wdir "$PWD/second" "${job[@]}"
  cmp "out/$2.csv" "first/out/$2.csv"
  test ! -e second/out
}
