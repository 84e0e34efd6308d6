from huntfill.cli import main

main()
