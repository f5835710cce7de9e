#!/usr/bin/env bash
# Tries the Slurm profile on a throwaway one-node Slurm, and compares it with a local run.
#
#     apt-get install slurm-wlm munge iproute2; pip install -e '.[slurm]'
#     sudo scripts/try_slurm.sh .venv/bin/calcobs
#
# Everything runs in network, process and mount namespaces of its own. So the daemons see only
# loopback, cannot meet a real Slurm, and cannot outlive the script. The real /etc/slurm is kept.
set -euo pipefail

calcobs=$(realpath -s "$(command -v "${1:-calcobs}")")
if [ $$ != 1 ]; then
    exec unshare --net --pid --fork --kill-child --mount-proc bash "$0" "$calcobs"
fi

profile=$(realpath "$(dirname "$0")/../workflow/profiles/slurm")
work=$(mktemp -d)
chmod 755 "$work" # munge wants its socket to be reachable
cd "$work"
echo "Working in $work"
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null && wait "${daemons[@]}" || true' EXIT
trap 'exit 130' INT TERM

ip link set lo up
ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, Slurm's name look-ups find no IPv4

# Snakemake clears SLURM_CONF inside a job, so the configuration has to appear in its usual place.
mkdir etc state spool
mount --bind etc /etc/slurm
unset SLURM_CONF
node=$(hostname -s)
cat >etc/slurm.conf <<EOF
ClusterName=trial
SlurmctldHost=$node(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
# There is no accounting database, so finished jobs must stay in the queue's memory.
MinJobAge=7200
NodeName=$node NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=6000
PartitionName=trial Nodes=ALL Default=YES State=UP
EOF

await() {
    for _ in $(seq 3000); do "$@" && return; sleep 0.2; done
    echo "Gave up waiting for: $*" >&2
    return 1
}
node_is_idle() { [ "$(sinfo -h -o %T 2>/dev/null)" = idle ]; }

mungekey --create --keyfile munge.key
munged --foreground --key-file "$work/munge.key" --socket "$work/munge.socket" \
    --pid-file "$work/munged.pid" --seed-file "$work/munged.seed" >munged.log 2>&1 &
daemons+=($!)
await test -S munge.socket
for daemon in slurmctld slurmd; do
    $daemon -D >$daemon.log 2>&1 &
    daemons+=($!)
done
await node_is_idle
sinfo --version

# The papers are on, so that their rules have jobs too.
for folder in local cluster; do
    "$calcobs" init $folder >/dev/null
    cat >$folder/config.yaml <<EOF
studies:
  deflection:
    quantity: deflection
    methods: [ec2_2004, hsu]
    uncertainty: {samples: 200, shards: 2, inputs: {fct_MPa: 0.1}}
EOF
done

cp -r "$profile" profile
echo "slurm-status-command: squeue" >>profile/config.yaml # sacct needs the accounting database
"$calcobs" run cluster --cluster profile >/dev/null &
run=$!
shard_has_begun() {
    kill -0 $run || exit 1
    grep -qs '% of' cluster/results/logs/samples.deflection.0.log
}
await shard_has_begun
shard=$(squeue -h -t running -o '%i %k' | awk '/samples.*_0$/ {print $1}')
echo "Killing job $shard, a shard at work"
scancel --signal=KILL "$shard"
wait $run

echo "What Slurm was asked for:"
squeue -t all -S i -o '%5i %45k %10m %10l %T' | tee jobs.txt
rule='^  (\w+): \{mem_mb: ([0-9]+) \* attempt, runtime: ([0-9]+) \* attempt\}'
limits=$(sed -En "s/$rule/\1 \2 \3/p" profile/config.yaml | grep -v '^datasets ') # planning reads them
while read -r name memory minutes; do
    limit=$(printf '%d:%02d:00' $((minutes / 60)) $((minutes % 60)) | sed -E 's/^0:0?//')
    grep -Eq " rule_$name\S* +${memory}M +$limit " jobs.txt || {
        echo "No job of the rule $name had $memory MB and $minutes minutes." >&2
        exit 1
    }
done <<<"$limits"
echo "All $(wc -l <<<"$limits") rules had the profile's memory and time."

"$calcobs" run local >/dev/null 2>&1
count=0
while read -r table; do
    cmp "local/$table" "cluster/$table"
    count=$((count + 1))
done < <(cd local && find results -name '*.csv' -o -name '*.tex' -o -name '*.parquet')
echo "All $count tables equal those of a local run."
