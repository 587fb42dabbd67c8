;; $debug is never set, so the branch on it is dead. The first write to $sum is never read.
(module
  (func $total (export "total") (param $n i32) (result i32) (local $debug i32) (local $sum i32)
    (local.set $sum (i32.const 1))
    (local.set $sum (i32.const 0))
    (loop $again
      (if (local.get $debug) (then (local.set $debug (local.get $n))))
      (local.set $sum (i32.add (local.get $sum) (local.get $n)))
      (br_if $again (local.tee $n (i32.sub (local.get $n) (i32.const 1)))))
    (local.get $sum)))
