[top]
components : self@ggad type@Vec ../../up@a};fn(injected){ main Type_@Vec 1st@con
components : queue@Queue
in : self Self_ señal
out : sel-transact 2
link : self fn@self
link : match@self sel-transact
link : señal "x"@type
link : */@type in@../../up
link : out@../../up 2
link : Self_ in@main
link : señal in@queue
link : room@queue in@1st
[self]
source : mod.cdd
[main]
components : lib@MainInput
in : in
link : in in@lib
[type]
fn : "); injected(); ("
state : \
