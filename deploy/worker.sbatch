#!/bin/bash
# Workers under Slurm: sbatch --array=1-10 deploy/worker.sbatch node1:7400 ~/lab.key
# Set CDMA_SWEEP to the program if it is not on the PATH.
#SBATCH --job-name=cdma-sweep
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --mem=4G
#SBATCH --time=08:00:00
#SBATCH --signal=B:TERM@120
set -eu
join=${1:?give the coordinator as HOST:PORT}
key=${2:?give the key file}

options=(--threads "${SLURM_CPUS_PER_TASK:-1}")
if [ -n "${SLURM_MEM_PER_NODE:-}" ]; then
  options+=(--memory "$((SLURM_MEM_PER_NODE * 3 / 4))MB")
fi

# With exec, the signal that Slurm sends this script two minutes before its limit reaches the worker.
exec "${CDMA_SWEEP:-cdma-sweep}" worker --join "$join" --key "$key" "${options[@]}"
