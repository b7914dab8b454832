#!/usr/bin/env bash
# Runs a command on the first node of a private SLURM cluster: n1 and n2, with 2 CPUs each.
# The nodes are network namespaces on one veth pair, so their ranks talk over TCP.
# usage: two-nodes.sh COMMAND...    Exits with 77 where the cluster cannot be made.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

skip() {
  echo "skipped: $1"
  exit 77
}

# A process namespace of its own ends every daemon and job together with this script.
namespaces=(--net --uts --mount --pid --mount-proc --fork --kill-child)
if [[ $$ -ne 1 || -z ${MOTLEY_IN_CLUSTER:-} ]]; then
  for tool in slurmctld slurmd sbatch ip unshare nsenter; do
    command -v "$tool" > /dev/null || skip "no $tool; install slurmctld, slurmd, slurm-client and iproute2"
  done
  unshare "${namespaces[@]}" ip link add wire1 type veth peer name wire2 2> /dev/null ||
    skip "cannot make network namespaces here; that takes root"
  MOTLEY_IN_CLUSTER=1 exec unshare "${namespaces[@]}" "$0" "$@"
fi

state=$(mktemp -d)
trap 'rm -rf "$state"' EXIT
mkdir "$state"/{controller,n1,n2}
printf '127.0.0.1 localhost\n192.0.2.1 n1\n192.0.2.2 n2\n' > "$state/hosts"
mount --bind "$state/hosts" /etc/hosts

touch "$state"/n2.{net,uts}
trap 'umount -l "$state"/n2.{net,uts}; rm -rf "$state"' EXIT
unshare --net="$state/n2.net" --uts="$state/n2.uts" hostname n2
on_n1() { "$@"; }
on_n2() { nsenter --net="$state/n2.net" --uts="$state/n2.uts" "$@"; }
hostname n1
ip link add wire1 type veth peer name wire2 netns "$state/n2.net"
for node in 1 2; do
  "on_n$node" ip address add "192.0.2.$node/24" dev "wire$node"
  "on_n$node" ip link set "wire$node" up
  "on_n$node" ip link set lo up
done

export SLURM_CONF=$state/slurm.conf
cat > "$SLURM_CONF" << CONF
ClusterName=motley
SlurmctldHost=n1
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=${MOTLEY_TASK_PLUGIN:-task/none}
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
MpiDefault=${MOTLEY_MPI_DEFAULT:-none}
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/%n
TmpFS=$state/%n
SlurmctldPidFile=$state/controller.pid
SlurmdPidFile=$state/%n.pid
SlurmdParameters=config_overrides
NodeName=n[1-2] CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
CONF

await() {
  for _ in {1..300}; do
    "$@" && return
    sleep 0.1
  done
  tail "$state"/*.log >&2
  return 1
}
listening() { [[ -n $(ss -Hltn 'sport = :6817') ]]; }
both_idle() { [[ $(sinfo -h -t idle -o %D) == 2 ]]; }

slurmctld -D &> "$state/controller.log" &
await listening
for node in n1 n2; do "on_$node" slurmd -D &> "$state/$node.log" & done
await both_idle
"$@"
