# What the scripts that build for other targets share. They read it with `source`.

# Installs Debian's packages, unless they are there.
need() {
  dpkg -s "$@" >/dev/null 2>&1 || { apt-get update && apt-get install -y "$@"; }
}

# Sets the array `cargo` to Debian's, whose Rust comes with the source of its standard library, and
# can therefore build for any target.
use_debian_rust() {
  need rustc-web cargo-web rust-web-src lld-22
  export RUSTC_BOOTSTRAP=1 RUSTC=/usr/bin/rustc
  cargo=(/usr/bin/cargo -Zbuild-std=std,panic_abort)
}
