OPENQASM 2.0;
include "qelib1.inc";
// A ripple-carry adder: b becomes a + b + carry modulo 4, and the overflow is added to high.
qreg carry[1];
qreg a[2];
qreg b[2];
qreg high[1];
gate majority x, y, z { cx z, y; cx z, x; ccx x, y, z; }
gate unmajority x, y, z { ccx x, y, z; cx z, x; cx x, y; }
majority carry[0], b[0], a[0];
majority a[0], b[1], a[1];
cx a[1], high[0];
unmajority a[0], b[1], a[1];
unmajority carry[0], b[0], a[0];
