from eqnet_cli.main import main

main()
