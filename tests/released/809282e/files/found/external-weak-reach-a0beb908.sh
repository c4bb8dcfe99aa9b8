# layers-1.game.json: external says that Player 1 wins, but a checked certificate shows that Player 2 does
smtenergy check found/external-weak-reach-a0beb908.json found/external-weak-reach-a0beb908.certificate.json
smtenergy crosscheck found/external-weak-reach-a0beb908.json --engine auto --external 'python mine.py'
