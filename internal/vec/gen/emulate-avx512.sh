#!/bin/bash
# Runs tests on an emulated Skylake-X, for a machine that has no AVX-512.
#
#     internal/vec/gen/emulate-avx512.sh [PACKAGE:PATTERN ...]
#
# Run it from the module's root. PATTERN is as for go test -run. It boots Linux
# in Bochs, with no network device, from an image that holds the test binaries
# and their testdata, and exits 0 only if they pass on the AVX-512 path. That
# takes about three minutes. It shows that the code is right, not how fast it is.
#
# It needs Debian's bochs, bochs-term, bochsbios, vgabios, isolinux,
# syslinux-common, xorriso, cpio and busybox-static. KERNEL names a vmlinuz;
# without it, apt-get downloads Debian's. TIMEOUT is in seconds.
set -euo pipefail

[ $# -gt 0 ] || set -- ./internal/vec:.
set -- ./rng:Pinned "$@" # its log shows whether Go took the AVX-512 path
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work"/root/{bin,dev,proc,tmp} "$work/image"

cp /bin/busybox "$work/root/bin/"
cat >"$work/root/init" <<'END'
#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t devtmpfs dev /dev
result=PASS
for job in /job*; do
	cd "$job" && cat package && ./test -test.v -test.run "$(cat pattern)" >log 2>&1 || result=FAIL
	grep -Ev '^=== |^ +--- PASS' log
done
grep -q 'on the path avx512' /job1/log || result='FAIL: the path was not taken'
echo "emulated AVX-512: $result"
sleep 1
poweroff -f
END
chmod +x "$work/root/init"

count=0
for job in "$@"; do
	package=${job%%:*}
	folder="$work/root/job$((++count))"
	mkdir "$folder"
	echo "$package" >"$folder/package"
	echo "${job#*:}" >"$folder/pattern"
	CGO_ENABLED=0 GOOS=linux GOARCH=amd64 go test -c -ldflags=-s -o "$folder/test" "$package"
	[ ! -d "$package/testdata" ] || cp -r "$package/testdata" "$folder/"
done

if [ -n "${KERNEL:-}" ]; then
	cp "$KERNEL" "$work/image/vmlinuz"
else
	kernel=$(apt-cache depends linux-image-cloud-amd64 | awk '/Depends/ { print $2 }')
	(cd "$work" && apt-get -qq download "$kernel")
	dpkg-deb --fsys-tarfile "$work"/*.deb | tar -xO --wildcards './boot/vmlinuz-*' >"$work/image/vmlinuz"
fi

cd "$work"
(cd root && find . | cpio --quiet -o -H newc) >image/initrd
cp /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 image/
cat >image/isolinux.cfg <<'END'
default linux
label linux
kernel vmlinuz
append initrd=initrd console=ttyS0,115200 quiet mitigations=off cryptomgr.notests clearcpuid=xsaves,xsavec
END
xorriso -as mkisofs -quiet -o image.iso -b isolinux.bin -c boot.cat -no-emul-boot -boot-load-size 4 -boot-info-table image 2>/dev/null

cat >bochsrc <<'END'
cpu: model=corei7_skylake_x, ips=200000000
megs: 512
display_library: term
ata0-master: type=cdrom, path=image.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=console
clock: sync=none
sound: driver=dummy
speaker: enabled=0
panic: action=fatal
log: bochs.log
END
echo continue >debugger
touch console
# Bochs wants a terminal, and exits 1 when the guest powers off.
TERM=vt100 script -qc "timeout --foreground -s KILL ${TIMEOUT:-900} bochs -q -f bochsrc -rc debugger" /dev/null </dev/null >screen || true

tr -d '\r' <console
grep -q '^emulated AVX-512: ' console || tail -n 20 screen bochs.log >&2
grep -q '^emulated AVX-512: PASS' console
