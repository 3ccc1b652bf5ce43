% One small model for each rule of CD++. Each has inputs of its own, and sleeps until it gets one.
#include(ports.inc)
[Top]
components : Ties order@ggad ports@ggad loop@ggad strict@ggad
components : Dice Office impatient@ggad robot@Robot arm@Robot
#macro(inputs)
out : first_out secondOut
      Alpha Zulu seen rolled served
out : a b                 % Inputs, but CD++ does not mind.

Link : tie go@Ties
Link : early@Ties first_out
Link : late@Ties secondOut
Link : sort go@order
Link : zulu@order Zulu
Link : alpha@order alpha
Link : alpha@order alpha
Link : a a@ports
Link : b b@ports
Link : seen@ports seen
Link : count n@loop
Link : again@loop n@loop
Link : again@loop seen
Link : judge x@strict
Link : roll go@Dice
Link : rolled@Dice rolled
Link : job job@Office
Link : served@Office served
Link : move command@robot
Link : position@robot command@arm

[Ties]
components : zeta@ggad beta@ggad gamma@ggad
in : go
out : early late
link : go go@gamma   go go@beta   go go@zeta
link : rang@zeta early
link : rang@zeta go@gamma
link : rang@beta late
link : rang@gamma late

[zeta]
source : TIMER.CDD
[beta]
source : timer.cdd
[gamma]
source : timer.cdd
[order]
source : order.cdd
[ports]
source : ports.cdd
[loop]
source : loop.cdd
[strict]
source : strict.cdd
[impatient]
source : impatient.cdd

[Dice]
components : Far near@ggad thrower@ggad
in : go
out : rolled
link : go go@thrower
link : pass@thrower go@Far
link : pass@thrower go@near
link : rolled@thrower rolled
link : rolled@Far rolled
link : rolled@near rolled
[Far]
components : distant@ggad
in : go
out : rolled
link : go go@distant
link : rolled@distant rolled
[thrower]
source : thrower.cdd
[near]
source : catcher.cdd
[distant]
source : catcher.cdd

[Office]
components : inbox@Queue clerk@CPU
in : job
out : served
link : job in@inbox
link : out@inbox in@clerk
link : out@clerk done@inbox
link : out@clerk served
[inbox]
preparation : 0:0:0:5
[clerk]
distribution : constant
value : 2

[robot]
speed : 2.5
delay : 00:00:01:000
[arm]
speed : 1
side : left
