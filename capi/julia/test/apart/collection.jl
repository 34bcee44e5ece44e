# The other thread's call would take years. So a collection that waited for it would never end, and the alarm would.
using Contact, Test

run = set_state!(Integrator("p^2/2 + x^4"), [1, 0, 0])
step!(run, 0.1, 1)
has_begun = Threads.Atomic{Bool}(false)
ccall(:alarm, Cuint, (Cuint,), 60)
Threads.@threads :static for thread in 1:2
    if thread == 2
        has_begun[] = true
        step!(run, 0.1, 10^15)
    else
        while !has_begun[]
            GC.safepoint()
        end
        for _ in 1:5
            Libc.systemsleep(0.1)
            GC.gc()
        end
        ccall(:_exit, Cvoid, (Cint,), 0)
    end
end
