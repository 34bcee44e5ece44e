using Contact, Test

@test_throws ContactError Integrator("p^2 + 2x")
loaded = filter(path -> occursin("libcontact", path), Contact.Libdl.dllist())
@test realpath.(loaded) == [realpath(ENV["CONTACT_LIBRARY"])]
