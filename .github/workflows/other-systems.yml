# This workflow has not yet run. It is here so that the first push to GitHub tries macOS and FreeBSD.
name: macOS and FreeBSD
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read

env:
  # The rest read /proc, use GNU binutils, or stand in for parts of Linux's C library.
  ONLY: >-
    --skip install:: --skip released:: --skip job_control:: --skip locales::
    --skip foreign --skip c_programs::memory --skip c_programs::faults --skip every_function
    --skip the_commands_directory

jobs:
  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - run: brew install make tmux
      - run: gmake && sudo gmake install && enhance --version
      - run: gmake test

  freebsd:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: vmactions/freebsd-vm@v1
        with:
          envs: ONLY
          usesh: true
          prepare: pkg install -y bash dash gmake rust screen terminfo-db tmux
          run: gmake && gmake install && enhance --version && gmake test
